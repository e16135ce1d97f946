name: read_job_token_scope
description: See whether a project limits access by other projects' jobs.
permissions:
  - read_job_token_scope
boundaries:
  - project
