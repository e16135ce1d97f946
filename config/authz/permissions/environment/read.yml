name: read_environment
description: List environments with their addresses and current state.
boundaries:
  - project
