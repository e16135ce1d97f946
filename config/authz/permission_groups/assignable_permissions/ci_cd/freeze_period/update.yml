name: update_freeze_period
description: Move a freeze or change its length. Shortening one lets deployments through.
permissions:
  - update_freeze_period
boundaries:
  - project
