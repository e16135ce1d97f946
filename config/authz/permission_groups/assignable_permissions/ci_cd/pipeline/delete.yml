name: delete_pipeline
description: "Delete a pipeline with all its jobs, logs and artifacts, for good. To stop one, use Pipeline: Update."
permissions:
  - delete_pipeline
boundaries:
  - project
