name: trust_directory
description: >-
  Lets a token that syncs also set email addresses, and make changes by which other tokens gain access. It does nothing alone.
permissions:
  - trust_directory
boundaries:
  - instance
destructive: true
assignable_when:
  - condition: admin
    boundaries:
      - instance
