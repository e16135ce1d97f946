name: create_trigger
description: Issue a trigger token.
boundaries:
  - project
