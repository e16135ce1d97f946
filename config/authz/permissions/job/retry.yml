name: retry_job
description: Run a finished job again.
boundaries:
  - project
