name: update_terraform_state_protection_rule
description: Change which role a protected state file requires. This can loosen it.
permissions:
  - update_terraform_state_protection_rule
boundaries:
  - project
