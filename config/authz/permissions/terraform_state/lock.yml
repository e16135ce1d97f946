name: lock_terraform_state
description: Lock and unlock a state file.
boundaries:
  - project
