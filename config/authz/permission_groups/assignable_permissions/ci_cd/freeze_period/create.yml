name: create_freeze_period
description: Schedule a window in which deployments are held back.
permissions:
  - create_freeze_period
boundaries:
  - project
