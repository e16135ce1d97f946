name: disable_two_factor_user
description: Switch off someone's two-factor authentication, so that a password alone signs them in.
permissions:
  - disable_two_factor_user
boundaries:
  - instance
destructive: true
assignable_when:
  - condition: admin
