name: approve_token_request
description: Approve a waiting token, approve less of it, or deny it.
permissions:
  - approve_token_request
boundaries:
  - group
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
