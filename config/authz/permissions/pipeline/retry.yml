name: retry_pipeline
description: Run a pipeline's failed and canceled jobs again.
boundaries:
  - project
