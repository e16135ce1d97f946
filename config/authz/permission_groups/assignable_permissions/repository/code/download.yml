name: download_code
description: >-
  Clone and pull over Git, with the full history. To read single files through the API, use Repository: Read.
permissions:
  - download_code
boundaries:
  - project
