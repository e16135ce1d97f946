name: update_branch_rule
description: Change which branches a rule covers.
boundaries:
  - project
