name: review_token_inventory
description: Mark tokens as reviewed, which takes them off the list that needs attention.
permissions:
  - review_token_inventory
boundaries:
  - group
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
