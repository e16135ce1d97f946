name: restore_ai_catalog_item
description: Bring back an earlier version of an agent or flow, changing how it behaves for its users.
permissions:
  - restore_ai_catalog_item
boundaries:
  - project
