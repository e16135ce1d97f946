name: approve_merge_request
description: Approve a merge request in your name, or withdraw that.
boundaries:
  - project
