name: update_branch_rule
description: Change which branches a rule covers. Those that no longer match lose their protection.
permissions:
  - update_branch_rule
boundaries:
  - project
