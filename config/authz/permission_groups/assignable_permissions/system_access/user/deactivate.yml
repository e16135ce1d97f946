name: deactivate_user
description: Put a dormant account to sleep. Its owner can wake it by signing in.
permissions:
  - deactivate_user
boundaries:
  - instance
assignable_when:
  - condition: admin
