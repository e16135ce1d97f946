name: delete_admin_member_role
description: Remove a custom admin role.
permissions:
  - delete_admin_member_role
boundaries:
  - instance
assignable_when:
  - condition: admin
