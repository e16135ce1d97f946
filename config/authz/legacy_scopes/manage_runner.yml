name: manage_runner
description: List, change, assign and delete runners.
breadth: broad
token_types: [personal, group, project]
permissions:
  - read_runner
  - update_runner
  - assign_runner
  - delete_runner
