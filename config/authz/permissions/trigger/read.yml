name: read_trigger
description: List trigger tokens.
boundaries:
  - project
