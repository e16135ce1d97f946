name: create_user
description: Create accounts, including admin ones.
boundaries:
  - instance
