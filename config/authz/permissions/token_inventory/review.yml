name: review_token_inventory
description: Mark a token as reviewed.
boundaries:
  - group
  - instance
