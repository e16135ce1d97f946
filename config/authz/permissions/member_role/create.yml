name: create_member_role
description: Define a custom role.
boundaries:
  - group
  - instance
