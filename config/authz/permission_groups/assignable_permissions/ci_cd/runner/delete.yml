name: delete_runner
description: "Remove a runner for good. Jobs that only it could take will wait. To pause one, use Runner: Update."
permissions:
  - delete_runner
boundaries:
  - project
  - group
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
