name: read_deployment
description: See what was deployed, where, when and by whom.
boundaries:
  - project
