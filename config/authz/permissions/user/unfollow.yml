name: unfollow_user
description: Stop following someone.
boundaries:
  - user
