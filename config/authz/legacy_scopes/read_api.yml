name: read_api
description: Read everything that the owner can through the API, code and confidential issues included.
breadth: broad
token_types: [personal, group, project]
permissions:
  - read_*
  - pull_container_image
personal_only:
  - pull_container_image
