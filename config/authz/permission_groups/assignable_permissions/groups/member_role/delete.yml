name: delete_member_role
description: Remove a custom role that nobody holds any more.
permissions:
  - delete_member_role
boundaries:
  - group
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
