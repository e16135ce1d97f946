name: read_pipeline_schedule
description: >-
  List schedules and their next runs. With the Developer role this also shows their variables, which may hold secrets.
permissions:
  - read_pipeline_schedule
  - read_pipeline_schedule_variable
boundaries:
  - project
