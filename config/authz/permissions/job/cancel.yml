name: cancel_job
description: Cancel a running or pending job.
boundaries:
  - project
