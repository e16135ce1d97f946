name: delete_runner
description: Remove a runner for good.
boundaries:
  - project
  - group
  - instance
