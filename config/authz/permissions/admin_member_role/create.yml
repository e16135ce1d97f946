name: create_admin_member_role
description: Define a role that opens part of the admin area to people who are not admins.
boundaries:
  - instance
