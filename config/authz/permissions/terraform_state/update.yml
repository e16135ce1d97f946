name: update_terraform_state
description: Change the rule that protects a state file.
boundaries:
  - project
