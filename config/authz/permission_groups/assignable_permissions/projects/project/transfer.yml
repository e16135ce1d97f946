name: transfer_project
description: Move a project to another namespace. Its address changes, and so do its inherited members.
permissions:
  - transfer_project
boundaries:
  - project
