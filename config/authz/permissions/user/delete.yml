name: delete_user
description: Delete an account and its personal projects for good.
boundaries:
  - instance
