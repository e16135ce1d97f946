name: create_approval_rule
description: "Require approvals from certain people or groups. To approve, use Merge Request: Approve."
permissions:
  - create_approval_rule
boundaries:
  - project
