name: delete_branch
description: Delete a branch.
boundaries:
  - project
