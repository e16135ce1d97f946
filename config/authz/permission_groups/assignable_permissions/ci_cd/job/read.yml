name: read_job
description: List jobs and read their status and logs. A log can show secrets that a script printed.
permissions:
  - read_job
boundaries:
  - project
