name: unban_user
description: Lift a ban, restoring the person's access and content.
permissions:
  - unban_user
boundaries:
  - instance
assignable_when:
  - condition: admin
