name: delete_job_token_scope_allowlist
description: Take a project or group off the list.
boundaries:
  - project
