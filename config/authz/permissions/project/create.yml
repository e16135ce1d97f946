name: create_project
description: Create a project in a group or a personal namespace.
boundaries:
  - group
  - user
