name: delete_job_token_scope_allowlist
description: Take a project or group off the list. Its jobs that depend on this project will fail.
permissions:
  - delete_job_token_scope_allowlist
boundaries:
  - project
