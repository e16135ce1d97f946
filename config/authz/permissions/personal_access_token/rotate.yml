name: rotate_personal_access_token
description: Replace a token's secret with a new one.
boundaries:
  - user
  - instance
