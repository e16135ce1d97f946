name: create_terraform_state
description: Upload a new version of a state file, as an apply does.
boundaries:
  - project
