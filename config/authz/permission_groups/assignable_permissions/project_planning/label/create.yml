name: create_label
description: "Define a new label. To put a label on an issue, use Work Item: Update."
permissions:
  - create_label
boundaries:
  - project
  - group
