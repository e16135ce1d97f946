name: delete_pipeline_schedule
description: "Remove a schedule and its variables. To pause one instead, use Pipeline Schedule: Update."
permissions:
  - delete_pipeline_schedule
boundaries:
  - project
