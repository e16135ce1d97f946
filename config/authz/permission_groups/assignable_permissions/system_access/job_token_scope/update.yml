name: update_job_token_scope
description: >-
  Switch that limit on or off, and set what allowed jobs may do. Off, jobs from any project can reach this one.
permissions:
  - update_job_token_scope
boundaries:
  - project
