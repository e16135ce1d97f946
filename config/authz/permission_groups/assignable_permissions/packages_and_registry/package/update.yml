name: update_package
description: Change clean-up policies and protection rules. A clean-up policy deletes old files.
permissions:
  - update_package
boundaries:
  - project
