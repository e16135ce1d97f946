name: create_job_token_scope_allowlist
description: Let the jobs of another project or group reach this project.
permissions:
  - create_job_token_scope_allowlist
boundaries:
  - project
