name: activate_user
description: Reactivate an account that was deactivated for being dormant.
boundaries:
  - instance
