name: read_pipeline_execution_project_schedule
description: >-
  See when security policies will run pipelines in a project. For a project's own schedules, use Pipeline Schedule:
  Read.
permissions:
  - read_pipeline_execution_project_schedule
boundaries:
  - project
