name: create_repository_tag
description: Tag a commit. In many projects a new tag starts a release pipeline.
permissions:
  - create_repository_tag
boundaries:
  - project
