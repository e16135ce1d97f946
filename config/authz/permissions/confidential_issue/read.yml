name: read_confidential_issue
description: List and read confidential issues.
boundaries:
  - project
