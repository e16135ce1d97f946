name: update_preference
description: Change your preferences.
boundaries:
  - user
