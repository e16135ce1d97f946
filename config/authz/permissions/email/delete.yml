name: delete_email
description: Remove a secondary address from your account.
boundaries:
  - user
