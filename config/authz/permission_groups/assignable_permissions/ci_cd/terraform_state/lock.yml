name: lock_terraform_state
description: Lock and unlock a state file. Unlocking during someone else's run can corrupt it.
permissions:
  - lock_terraform_state
boundaries:
  - project
