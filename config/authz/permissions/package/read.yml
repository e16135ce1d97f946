name: read_package
description: List and download packages.
boundaries:
  - project
