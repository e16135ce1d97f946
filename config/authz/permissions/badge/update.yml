name: update_badge
description: Change a badge's image or where it links to.
boundaries:
  - project
  - group
