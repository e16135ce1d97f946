name: follow_user
description: Follow someone, so that their activity shows in your feed.
boundaries:
  - user
