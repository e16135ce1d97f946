name: ban_user
description: Lock someone out and hide what they wrote.
boundaries:
  - instance
