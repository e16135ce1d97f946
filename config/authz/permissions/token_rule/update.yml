name: update_token_rule
description: Change the rules for tokens.
boundaries:
  - group
  - instance
