name: read_runner
description: List runners with their status and tags.
boundaries:
  - project
  - group
  - instance
