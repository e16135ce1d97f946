name: create_repository
description: Set up a project's repository.
boundaries:
  - project
