name: read_token_request
description: List the tokens that wait for approval.
boundaries:
  - group
  - instance
