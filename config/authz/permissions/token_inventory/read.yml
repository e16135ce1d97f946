name: read_token_inventory
description: List and export the tokens that reach a place.
boundaries:
  - group
  - instance
