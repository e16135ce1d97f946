name: read_pipeline_schedule
description: List schedules and their next runs.
boundaries:
  - project
