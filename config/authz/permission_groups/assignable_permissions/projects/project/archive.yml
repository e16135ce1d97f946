name: archive_project
description: Make a project read-only, or undo that.
permissions:
  - archive_project
boundaries:
  - project
