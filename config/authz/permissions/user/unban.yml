name: unban_user
description: Lift a ban, restoring the person's access and content.
boundaries:
  - instance
