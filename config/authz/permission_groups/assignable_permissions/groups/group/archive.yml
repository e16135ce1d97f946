name: archive_group
description: Make a group and everything in it read-only, or undo that.
permissions:
  - archive_group
boundaries:
  - group
