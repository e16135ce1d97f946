name: unfollow_user
description: Stop following someone.
permissions:
  - unfollow_user
boundaries:
  - user
