name: create_personal_access_token
description: Create more tokens, each with no more access than this one has.
boundaries:
  - user
  - instance
