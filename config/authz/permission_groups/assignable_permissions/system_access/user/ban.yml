name: ban_user
description: "Lock someone out and hide what they wrote. To leave their content visible, use User: Block."
permissions:
  - ban_user
boundaries:
  - instance
assignable_when:
  - condition: admin
