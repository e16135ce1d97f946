name: update_pipeline_schedule
description: Change a schedule's timing or branch, pause it, or take it over.
boundaries:
  - project
