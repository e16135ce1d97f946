name: unblock_user
description: Let a blocked person sign in and use their tokens again.
permissions:
  - unblock_user
boundaries:
  - instance
assignable_when:
  - condition: admin
