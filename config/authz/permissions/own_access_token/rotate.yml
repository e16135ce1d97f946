name: rotate_own_access_token
description: Replace the calling token's own secret with a new one.
boundaries:
  - user
  - instance
