name: read_directory
description: >-
  List all that has an external id, with email addresses and members, to compare it with the outside system.
permissions:
  - read_directory
boundaries:
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
