name: read_token_request
description: List the tokens that wait for approval, with each requester's reason.
permissions:
  - read_token_request
boundaries:
  - group
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
