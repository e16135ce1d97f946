name: update_project
description: Change a project's name, description and settings.
boundaries:
  - project
