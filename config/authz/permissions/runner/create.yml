name: create_runner
description: Register a runner.
boundaries:
  - project
  - group
  - instance
