name: block_user
description: Stop someone from signing in or using their tokens. Their content stays.
permissions:
  - block_user
boundaries:
  - instance
assignable_when:
  - condition: admin
