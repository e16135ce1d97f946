name: read_project
description: >-
  List projects and read their names, paths and settings. Code, issues and jobs each need their own permission.
permissions:
  - read_project
boundaries:
  - project
