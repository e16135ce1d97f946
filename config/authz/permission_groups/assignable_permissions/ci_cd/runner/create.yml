name: create_runner
description: Register a runner. It receives the code and secrets of every job that it picks up.
permissions:
  - create_runner
boundaries:
  - project
  - group
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
