name: create_branch_rule
description: Add a rule for the branches that match a pattern.
permissions:
  - create_branch_rule
boundaries:
  - project
