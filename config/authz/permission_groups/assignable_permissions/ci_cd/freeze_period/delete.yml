name: delete_freeze_period
description: Remove a freeze, so that deployments can go out during it.
permissions:
  - delete_freeze_period
boundaries:
  - project
