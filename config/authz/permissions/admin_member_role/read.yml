name: read_admin_member_role
description: List custom admin roles and what each allows.
boundaries:
  - instance
