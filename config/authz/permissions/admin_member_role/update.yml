name: update_admin_member_role
description: Change what a custom admin role allows.
boundaries:
  - instance
