name: read_terraform_state
description: Download state files and see their versions.
boundaries:
  - project
