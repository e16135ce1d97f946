name: create_approval_rule
description: Require approvals from certain people or groups.
boundaries:
  - project
