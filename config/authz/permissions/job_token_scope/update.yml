name: update_job_token_scope
description: Switch that limit on or off, and set what allowed jobs may do.
boundaries:
  - project
