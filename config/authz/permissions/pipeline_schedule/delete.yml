name: delete_pipeline_schedule
description: Remove a schedule and its variables.
boundaries:
  - project
