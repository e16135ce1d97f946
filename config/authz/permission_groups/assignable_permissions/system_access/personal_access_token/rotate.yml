name: rotate_personal_access_token
description: Give this token, or one with no more access than it has, a new secret and a new expiry.
permissions:
  - rotate_personal_access_token
  - rotate_own_access_token
boundaries:
  - user
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
