name: read_branch
description: List branches and their latest commits.
boundaries:
  - project
