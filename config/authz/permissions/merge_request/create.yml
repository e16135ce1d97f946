name: create_merge_request
description: Open a merge request from an existing branch.
boundaries:
  - project
