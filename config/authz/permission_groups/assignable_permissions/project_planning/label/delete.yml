name: delete_label
description: Delete a label, which also takes it off everything that has it.
permissions:
  - delete_label
boundaries:
  - project
  - group
