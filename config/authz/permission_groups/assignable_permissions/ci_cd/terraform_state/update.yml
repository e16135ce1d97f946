name: update_terraform_state
description: "Change the rule that protects a state file. To write the state itself, use Terraform State: Create."
permissions:
  - update_terraform_state
boundaries:
  - project
