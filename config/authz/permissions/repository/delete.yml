name: delete_repository
description: Remove stored repository data.
boundaries:
  - project
