name: update_admin_member_role
description: Change what a custom admin role allows. Everyone who holds it gains or loses that at once.
permissions:
  - update_admin_member_role
boundaries:
  - instance
assignable_when:
  - condition: admin
