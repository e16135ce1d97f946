name: archive_group
description: Make a group and everything in it read-only, or undo that.
boundaries:
  - group
