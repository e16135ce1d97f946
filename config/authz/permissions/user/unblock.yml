name: unblock_user
description: Let a blocked person sign in and use their tokens again.
boundaries:
  - instance
