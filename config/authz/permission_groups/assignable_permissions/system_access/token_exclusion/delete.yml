name: delete_token_exclusion
description: Let a token that was shut out of a group's tree back in.
permissions:
  - delete_token_exclusion
boundaries:
  - group
