name: delete_member
description: Remove people from a project or group.
boundaries:
  - project
  - group
