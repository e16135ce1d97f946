name: read_package
description: List and download packages. Enough to install dependencies.
permissions:
  - read_package
boundaries:
  - project
