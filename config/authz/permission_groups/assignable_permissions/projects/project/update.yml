name: update_project
description: >-
  Change a project's name, description and settings. That includes visibility, so it can make the project public.
permissions:
  - update_project
boundaries:
  - project
