name: Manage runners
description: Register, pause and remove runners, as an autoscaler does.
permissions:
  - read_runner
  - create_runner
  - update_runner
  - delete_runner
