name: activate_user
description: Reactivate an account that was deactivated for being dormant.
permissions:
  - activate_user
boundaries:
  - instance
assignable_when:
  - condition: admin
