name: read_branch
description: List branches and their latest commits.
permissions:
  - read_branch
boundaries:
  - project
