name: create_badge
description: Add a badge to a project or group.
boundaries:
  - project
  - group
