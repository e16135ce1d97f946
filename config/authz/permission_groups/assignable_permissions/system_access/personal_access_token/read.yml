name: read_personal_access_token
description: List tokens with their permissions, expiry and last use. Secrets are never shown.
permissions:
  - read_personal_access_token
boundaries:
  - user
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
