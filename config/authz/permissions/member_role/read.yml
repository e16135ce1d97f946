name: read_member_role
description: List custom roles and their abilities.
boundaries:
  - group
  - instance
