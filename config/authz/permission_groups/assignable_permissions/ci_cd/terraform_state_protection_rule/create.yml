name: create_terraform_state_protection_rule
description: Restrict who may write a state file.
permissions:
  - create_terraform_state_protection_rule
boundaries:
  - project
