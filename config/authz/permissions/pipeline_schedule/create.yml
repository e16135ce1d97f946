name: create_pipeline_schedule
description: Add a schedule that starts pipelines on a timer.
boundaries:
  - project
