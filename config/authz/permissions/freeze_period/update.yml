name: update_freeze_period
description: Move a freeze or change its length.
boundaries:
  - project
