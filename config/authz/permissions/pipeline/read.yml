name: read_pipeline
description: List pipelines and see their status and stages.
boundaries:
  - project
