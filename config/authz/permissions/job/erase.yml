name: erase_job
description: Erase a finished job's log and artifacts.
boundaries:
  - project
