name: read_project
description: List projects and read their names, paths and settings.
boundaries:
  - project
