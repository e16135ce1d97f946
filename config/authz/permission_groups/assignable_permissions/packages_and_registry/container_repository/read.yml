name: read_container_repository
description: List image repositories and their tags, with sizes and digests.
permissions:
  - read_container_repository
boundaries:
  - project
