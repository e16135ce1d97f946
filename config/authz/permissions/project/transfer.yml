name: transfer_project
description: Move a project to another namespace.
boundaries:
  - project
