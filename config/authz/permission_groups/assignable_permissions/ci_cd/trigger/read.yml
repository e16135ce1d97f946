name: read_trigger
description: List trigger tokens. Your own are shown in full, and can start pipelines.
permissions:
  - read_trigger
boundaries:
  - project
