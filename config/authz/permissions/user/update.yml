name: update_user
description: Edit your own profile.
boundaries:
  - user
  - instance
