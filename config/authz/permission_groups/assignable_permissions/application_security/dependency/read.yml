name: read_dependency
description: >-
  List the packages that a project depends on, with their versions and the files that declare them. This shows which
  weak versions are in use.
permissions:
  - read_dependency
boundaries:
  - project
