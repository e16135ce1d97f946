name: update_pipeline_schedule_variable
description: Change a schedule's variable.
boundaries:
  - project
