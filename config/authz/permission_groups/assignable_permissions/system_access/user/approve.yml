name: approve_user
description: Let in someone whose sign-up waits for approval.
permissions:
  - approve_user
boundaries:
  - instance
assignable_when:
  - condition: admin
