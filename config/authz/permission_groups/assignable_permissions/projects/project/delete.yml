name: delete_project
description: Delete a project with its code, issues and pipelines.
permissions:
  - delete_project
boundaries:
  - project
