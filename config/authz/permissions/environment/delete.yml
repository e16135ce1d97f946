name: delete_environment
description: Remove a stopped environment and its deployment history.
boundaries:
  - project
