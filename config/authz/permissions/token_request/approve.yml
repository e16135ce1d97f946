name: approve_token_request
description: Approve or deny a token.
boundaries:
  - group
  - instance
