name: delete_pipeline_schedule_variable
description: Remove a variable from a schedule.
boundaries:
  - project
