name: update_pipeline_schedule
description: Edit or pause a schedule, run it now, and add, change or remove its variables.
permissions:
  - update_pipeline_schedule
  - play_pipeline_schedule
  - create_pipeline_schedule_variable
  - update_pipeline_schedule_variable
  - delete_pipeline_schedule_variable
boundaries:
  - project
