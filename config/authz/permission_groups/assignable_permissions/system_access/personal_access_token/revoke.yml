name: revoke_personal_access_token
description: Revoke other tokens. Whatever uses them stops working at once.
permissions:
  - revoke_personal_access_token
boundaries:
  - user
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
