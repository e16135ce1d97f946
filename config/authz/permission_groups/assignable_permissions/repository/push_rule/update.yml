name: update_push_rule
description: Tighten or loosen the checks on pushes.
permissions:
  - update_push_rule
boundaries:
  - project
