name: update_pipeline
description: Rename a pipeline.
boundaries:
  - project
