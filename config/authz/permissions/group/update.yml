name: update_group
description: Change a group's name, description and settings.
boundaries:
  - group
