name: delete_token_exclusion
description: Let a token back into a group's tree.
boundaries:
  - group
