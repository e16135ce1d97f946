name: create_token_exclusion
description: Shut a token out of a group's tree.
boundaries:
  - group
