name: reject_user
description: Turn down a sign-up that waits for approval, and delete its account.
boundaries:
  - instance
