name: create_email
description: Add an address to your account.
boundaries:
  - user
