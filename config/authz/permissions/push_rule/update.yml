name: update_push_rule
description: Tighten or loosen the checks on pushes.
boundaries:
  - project
