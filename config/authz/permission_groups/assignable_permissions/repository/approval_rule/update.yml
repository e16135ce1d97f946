name: update_approval_rule
description: Change a rule's approvers or the number required. Zero switches the review off.
permissions:
  - update_approval_rule
boundaries:
  - project
