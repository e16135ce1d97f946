name: create_branch
description: "Create a branch from an existing commit. To add commits to it, use Code: Push."
permissions:
  - create_branch
boundaries:
  - project
