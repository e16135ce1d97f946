name: read_group
description: List groups and read their names, paths and settings.
boundaries:
  - group
