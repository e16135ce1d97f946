name: delete_merge_request
description: "Delete a merge request and its discussion for good. To close one, use Merge Request: Update."
permissions:
  - delete_merge_request
boundaries:
  - project
