name: update_release
description: Edit a release's title, notes, date or milestones.
permissions:
  - update_release
boundaries:
  - project
