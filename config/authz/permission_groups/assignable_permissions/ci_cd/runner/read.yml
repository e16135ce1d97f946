name: read_runner
description: List runners with their status and tags. Enough for monitoring a fleet.
permissions:
  - read_runner
boundaries:
  - project
  - group
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
