name: update_approval_rule
description: Change a rule's approvers or the number required.
boundaries:
  - project
