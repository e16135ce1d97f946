name: delete_badge
description: Remove a badge from a project or group.
permissions:
  - delete_badge
boundaries:
  - project
  - group
