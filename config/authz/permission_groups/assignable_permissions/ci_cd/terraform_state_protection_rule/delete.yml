name: delete_terraform_state_protection_rule
description: Lift the restriction on a state file, so that more people can overwrite it.
permissions:
  - delete_terraform_state_protection_rule
boundaries:
  - project
