name: update_trigger
description: Change a trigger token's description. Its secret stays the same.
permissions:
  - update_trigger
boundaries:
  - project
