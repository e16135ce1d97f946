name: read_member
description: List members and their roles.
boundaries:
  - project
  - group
