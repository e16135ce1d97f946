name: update_trigger
description: Change a trigger token's description.
boundaries:
  - project
