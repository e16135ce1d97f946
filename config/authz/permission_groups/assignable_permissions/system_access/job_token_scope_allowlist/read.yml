name: read_job_token_scope_allowlist
description: See which projects' and groups' jobs may reach this project.
permissions:
  - read_job_token_scope_allowlist
boundaries:
  - project
