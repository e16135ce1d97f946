name: read_freeze_period
description: See when deployments are frozen. Enough for a release script that checks before it ships.
permissions:
  - read_freeze_period
boundaries:
  - project
