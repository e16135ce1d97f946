name: approve_merge_request
description: Approve a merge request in your name, or withdraw that. It counts toward the required approvals.
permissions:
  - approve_merge_request
boundaries:
  - project
