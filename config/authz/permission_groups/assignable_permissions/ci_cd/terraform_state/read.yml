name: read_terraform_state
description: Download state files and see their versions. State often holds passwords and keys in plain text.
permissions:
  - read_terraform_state
boundaries:
  - project
