name: read_label
description: List labels with their colours and descriptions.
boundaries:
  - project
  - group
