name: write_repository
description: Clone, pull and push with Git. It gives no access to the API.
breadth: broad
token_types: [personal, group, project]
permissions:
  - download_code
  - push_code
