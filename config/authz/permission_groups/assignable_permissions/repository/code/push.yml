name: push_code
description: >-
  Push commits over Git or the API, and sync forks. Pushed code can start pipelines that use the project's secrets.
permissions:
  - push_code
  - create_commit
  - sync_fork
boundaries:
  - project
