name: update_package
description: Change clean-up policies and protection rules.
boundaries:
  - project
