name: read_container_repository
description: List image repositories and their tags, with sizes and digests.
boundaries:
  - project
