name: read_merge_request
description: List merge requests and read their changes and approvals. The changes show source code.
permissions:
  - read_merge_request
boundaries:
  - project
