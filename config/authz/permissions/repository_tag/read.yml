name: read_repository_tag
description: List Git tags and the commits that they name.
boundaries:
  - project
