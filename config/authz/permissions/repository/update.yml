name: update_repository
description: Run maintenance on a repository.
boundaries:
  - project
