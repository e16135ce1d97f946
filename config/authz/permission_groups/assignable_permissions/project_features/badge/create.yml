name: create_badge
description: Add a badge to a project or group. Visitors' browsers load its image from the address you give.
permissions:
  - create_badge
boundaries:
  - project
  - group
