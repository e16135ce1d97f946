name: update_label
description: Rename a label, or change its colour or description, everywhere that it is used.
boundaries:
  - project
  - group
