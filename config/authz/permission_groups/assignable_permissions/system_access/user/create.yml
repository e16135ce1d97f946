name: create_user
description: Create accounts, including admin ones.
permissions:
  - create_user
boundaries:
  - instance
assignable_when:
  - condition: admin
