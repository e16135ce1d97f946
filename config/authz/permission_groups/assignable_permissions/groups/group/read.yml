name: read_group
description: "List groups and read their names, paths and settings. For the projects inside, add Project: Read."
permissions:
  - read_group
boundaries:
  - group
