name: read_personal_access_token
description: List tokens with their permissions, expiry and last use.
boundaries:
  - user
  - instance
