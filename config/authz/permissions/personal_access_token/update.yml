name: update_personal_access_token
description: Change a token's name, grant or limits, or pause it.
boundaries:
  - user
  - instance
