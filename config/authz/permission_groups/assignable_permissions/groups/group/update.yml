name: update_group
description: >-
  Change a group's name, description and settings. That includes visibility, so it can make the group public.
permissions:
  - update_group
boundaries:
  - group
