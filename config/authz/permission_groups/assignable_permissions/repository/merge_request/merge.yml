name: merge_merge_request
description: Merge changes into their target branch. This may start a deployment.
permissions:
  - merge_merge_request
boundaries:
  - project
