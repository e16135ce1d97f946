name: Read code
description: Read repository files through the API. Changes nothing.
permissions:
  - read_repository
