name: stop_environment
description: Stop an environment.
boundaries:
  - project
