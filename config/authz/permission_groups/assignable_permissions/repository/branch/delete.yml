name: delete_branch
description: Delete a branch. Commits that were never merged can be lost.
permissions:
  - delete_branch
boundaries:
  - project
