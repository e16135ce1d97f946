name: read_deployment
description: See what was deployed, where, when and by whom.
permissions:
  - read_deployment
boundaries:
  - project
