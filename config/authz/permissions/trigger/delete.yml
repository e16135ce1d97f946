name: delete_trigger
description: Remove a trigger token.
boundaries:
  - project
