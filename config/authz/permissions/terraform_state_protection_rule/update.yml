name: update_terraform_state_protection_rule
description: Change which role a protected state file requires.
boundaries:
  - project
