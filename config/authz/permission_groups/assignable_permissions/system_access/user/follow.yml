name: follow_user
description: Follow someone, so that their activity shows in your feed.
permissions:
  - follow_user
boundaries:
  - user
