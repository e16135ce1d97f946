name: update_repository
description: >-
  Commit changes to existing files through the API. That includes the pipeline definition, which controls what CI
  runs.
permissions:
  - update_repository
  - update_repository_file
boundaries:
  - project
