name: update_member
description: Raise or lower a member's role.
boundaries:
  - project
  - group
