name: update_runner
description: Pause or resume a runner, clear its cache, or change the tags that decide which jobs it gets.
boundaries:
  - project
  - group
  - instance
