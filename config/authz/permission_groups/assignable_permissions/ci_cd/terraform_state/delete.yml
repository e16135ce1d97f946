name: delete_terraform_state
description: Delete a state file or its versions. The infrastructure stays up, but Terraform loses track of it.
permissions:
  - delete_terraform_state
boundaries:
  - project
