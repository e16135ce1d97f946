name: block_user
description: Stop someone from signing in or using their tokens.
boundaries:
  - instance
