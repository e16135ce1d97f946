name: reject_user
description: Turn down a sign-up that waits for approval, and delete its account.
permissions:
  - reject_user
boundaries:
  - instance
assignable_when:
  - condition: admin
