name: read_merge_request
description: List merge requests and read their changes and approvals.
boundaries:
  - project
