name: create_merge_request
description: Open a merge request from an existing branch.
permissions:
  - create_merge_request
boundaries:
  - project
