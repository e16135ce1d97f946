name: delete_email
description: Remove a secondary address from your account.
permissions:
  - delete_email
boundaries:
  - user
