name: update_token_rule
description: Set or lift the rules for tokens. Tightening one can stop live tokens.
permissions:
  - update_token_rule
boundaries:
  - group
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
