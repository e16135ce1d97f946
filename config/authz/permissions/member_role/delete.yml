name: delete_member_role
description: Remove a custom role that nobody holds any more.
boundaries:
  - group
  - instance
