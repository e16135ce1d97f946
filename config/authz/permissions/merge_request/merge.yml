name: merge_merge_request
description: Merge changes into their target branch.
boundaries:
  - project
