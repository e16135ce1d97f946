name: create_label
description: Define a new label.
boundaries:
  - project
  - group
