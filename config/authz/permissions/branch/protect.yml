name: protect_branch
description: Set who may push and merge to a branch.
boundaries:
  - project
