name: read_token_rule
description: Read the rules for tokens.
boundaries:
  - group
  - instance
