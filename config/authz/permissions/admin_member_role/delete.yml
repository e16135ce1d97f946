name: delete_admin_member_role
description: Remove a custom admin role.
boundaries:
  - instance
