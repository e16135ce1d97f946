name: read_token_inventory
description: List and export other people's tokens, with what needs attention. Secrets are never shown.
permissions:
  - read_token_inventory
boundaries:
  - group
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
