name: read_pipeline_execution_project_schedule
description: See when security policies will run pipelines in a project.
boundaries:
  - project
