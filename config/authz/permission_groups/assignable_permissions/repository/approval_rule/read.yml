name: read_approval_rule
description: See whose approval is required, and how many.
permissions:
  - read_approval_rule
boundaries:
  - project
