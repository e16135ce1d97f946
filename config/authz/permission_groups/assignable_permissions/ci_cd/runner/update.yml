name: update_runner
description: Pause or resume a runner, clear its cache, or change the tags that decide which jobs it gets.
permissions:
  - update_runner
boundaries:
  - project
  - group
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
