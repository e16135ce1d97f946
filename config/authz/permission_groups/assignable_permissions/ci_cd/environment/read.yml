name: read_environment
description: List environments with their addresses and current state.
permissions:
  - read_environment
boundaries:
  - project
