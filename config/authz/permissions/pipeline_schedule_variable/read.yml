name: read_pipeline_schedule_variable
description: Read a schedule's variables, values included.
boundaries:
  - project
