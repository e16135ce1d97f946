name: create_personal_access_token
description: Create more tokens, each with no more access than this one has.
permissions:
  - create_personal_access_token
boundaries:
  - user
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
