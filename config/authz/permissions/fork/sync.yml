name: sync_fork
description: Bring a fork up to date with its source, through the API.
boundaries:
  - project
