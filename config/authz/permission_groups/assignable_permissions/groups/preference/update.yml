name: update_preference
description: "Change your preferences. For your name and profile, use User: Update."
permissions:
  - update_preference
boundaries:
  - user
