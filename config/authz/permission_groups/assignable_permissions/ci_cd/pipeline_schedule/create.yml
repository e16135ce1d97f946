name: create_pipeline_schedule
description: Add a schedule that starts pipelines on a timer. It keeps running after this token expires.
permissions:
  - create_pipeline_schedule
boundaries:
  - project
