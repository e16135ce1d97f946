name: revoke_personal_access_token
description: Revoke other tokens.
boundaries:
  - user
  - instance
