name: deactivate_user
description: Put a dormant account to sleep.
boundaries:
  - instance
