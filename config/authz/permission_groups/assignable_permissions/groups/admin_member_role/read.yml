name: read_admin_member_role
description: List custom admin roles and what each allows.
permissions:
  - read_admin_member_role
boundaries:
  - instance
assignable_when:
  - condition: admin
