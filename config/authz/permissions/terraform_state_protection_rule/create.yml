name: create_terraform_state_protection_rule
description: Restrict who may write a state file.
boundaries:
  - project
