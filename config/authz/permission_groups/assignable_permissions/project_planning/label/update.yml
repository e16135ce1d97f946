name: update_label
description: Rename a label, or change its colour or description, everywhere that it is used.
permissions:
  - update_label
boundaries:
  - project
  - group
