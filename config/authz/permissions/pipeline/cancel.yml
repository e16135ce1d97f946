name: cancel_pipeline
description: Cancel all of a pipeline's unfinished jobs.
boundaries:
  - project
