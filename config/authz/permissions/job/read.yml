name: read_job
description: List jobs and read their status and logs.
boundaries:
  - project
