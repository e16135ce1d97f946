name: update_pipeline
description: "Cancel a pipeline, retry its failed jobs, or rename it. To start a new one, use Pipeline: Create."
permissions:
  - update_pipeline
  - cancel_pipeline
  - retry_pipeline
boundaries:
  - project
