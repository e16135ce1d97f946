name: read_freeze_period
description: See when deployments are frozen.
boundaries:
  - project
