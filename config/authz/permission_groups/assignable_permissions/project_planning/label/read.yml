name: read_label
description: List labels with their colours and descriptions.
permissions:
  - read_label
boundaries:
  - project
  - group
