name: read_pipeline
description: "List pipelines and see their status and stages. For the jobs inside, add Job: Read."
permissions:
  - read_pipeline
boundaries:
  - project
