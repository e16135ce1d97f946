name: create_repository_tag
description: Tag a commit.
boundaries:
  - project
