name: sync_directory
description: >-
  Create, rename, move and delete all that has an external id, and set its members. It decides which outside resource each stands for.
permissions:
  - sync_directory
boundaries:
  - instance
destructive: true
assignable_when:
  - condition: admin
    boundaries:
      - instance
