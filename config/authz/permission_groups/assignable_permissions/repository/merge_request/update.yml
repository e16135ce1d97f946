name: update_merge_request
description: "Edit, assign, close and reopen merge requests. To merge one, use Merge Request: Merge."
permissions:
  - update_merge_request
boundaries:
  - project
