name: delete_label
description: Delete a label, which also takes it off everything that has it.
boundaries:
  - project
  - group
