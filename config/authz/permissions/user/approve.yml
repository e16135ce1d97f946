name: approve_user
description: Let in someone whose sign-up waits for approval.
boundaries:
  - instance
