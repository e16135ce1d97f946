name: update_member
description: Raise or lower a member's role.
permissions:
  - update_member
boundaries:
  - project
  - group
