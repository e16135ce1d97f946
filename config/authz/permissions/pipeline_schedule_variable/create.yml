name: create_pipeline_schedule_variable
description: Add a variable to a schedule.
boundaries:
  - project
