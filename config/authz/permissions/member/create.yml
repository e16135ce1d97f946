name: create_member
description: Add people to a project or group.
boundaries:
  - project
  - group
