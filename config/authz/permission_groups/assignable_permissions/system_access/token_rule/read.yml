name: read_token_rule
description: Read the rules for tokens, and see which tokens a change to them would stop.
permissions:
  - read_token_rule
boundaries:
  - group
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
