name: delete_terraform_state
description: Delete a state file or its versions.
boundaries:
  - project
