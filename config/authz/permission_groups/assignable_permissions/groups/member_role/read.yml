name: read_member_role
description: "List custom roles and their abilities. To see who holds them, use Member: Read."
permissions:
  - read_member_role
boundaries:
  - group
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
