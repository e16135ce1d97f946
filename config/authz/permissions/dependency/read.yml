name: read_dependency
description: List the packages that a project depends on, with their versions and the files that declare them.
boundaries:
  - project
