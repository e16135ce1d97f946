name: create_token_exclusion
description: Shut a token out of a group's tree. It keeps working elsewhere.
permissions:
  - create_token_exclusion
boundaries:
  - group
