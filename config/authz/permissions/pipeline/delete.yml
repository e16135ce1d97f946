name: delete_pipeline
description: Delete a pipeline with all its jobs, logs and artifacts, for good.
boundaries:
  - project
