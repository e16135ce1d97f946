name: update_personal_access_token
description: Rename, narrow, pause and resume tokens. None can be given more access than this one has.
permissions:
  - update_personal_access_token
boundaries:
  - user
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
