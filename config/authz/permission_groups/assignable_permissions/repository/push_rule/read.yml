name: read_push_rule
description: See which checks a push must pass.
permissions:
  - read_push_rule
boundaries:
  - project
