name: read_push_rule
description: See which checks a push must pass.
boundaries:
  - project
