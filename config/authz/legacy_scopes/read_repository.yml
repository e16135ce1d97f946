name: read_repository
description: Clone and pull with Git, and read single files through the API.
breadth: broad
token_types: [personal, group, project]
permissions:
  - download_code
  - read_repository_file
