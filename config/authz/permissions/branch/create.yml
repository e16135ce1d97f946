name: create_branch
description: Create a branch from an existing commit.
boundaries:
  - project
