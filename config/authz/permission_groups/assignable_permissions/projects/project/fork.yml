name: fork_project
description: Copy a project, with all its code, into another namespace.
permissions:
  - fork_project
boundaries:
  - project
