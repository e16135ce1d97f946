name: update_badge
description: Change a badge's image or where it links to.
permissions:
  - update_badge
boundaries:
  - project
  - group
