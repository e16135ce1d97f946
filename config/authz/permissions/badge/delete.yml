name: delete_badge
description: Remove a badge from a project or group.
boundaries:
  - project
  - group
