name: create_terraform_state
description: >-
  Upload a new version of a state file, as an apply does. Add Terraform State: Lock so that runs do not collide.
permissions:
  - create_terraform_state
boundaries:
  - project
