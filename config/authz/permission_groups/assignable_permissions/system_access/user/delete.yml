name: delete_user
description: >-
  Delete an account and its personal projects for good. For something that can be undone, use User: Block.
permissions:
  - delete_user
boundaries:
  - instance
assignable_when:
  - condition: admin
