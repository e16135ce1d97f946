name: read_approval_rule
description: See whose approval is required, and how many.
boundaries:
  - project
