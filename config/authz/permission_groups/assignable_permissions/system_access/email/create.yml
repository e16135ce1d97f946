name: create_email
description: Add an address to your account. Once confirmed, it can be used to reset your password.
permissions:
  - create_email
boundaries:
  - user
