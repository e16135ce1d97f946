name: create_member_role
description: "Define a custom role. To give someone a role, use Member: Create or Member: Update."
permissions:
  - create_member_role
boundaries:
  - group
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
