name: read_user_account
description: List every account with its email address and its ways of signing in.
boundaries:
  - user
  - instance
