name: update_merge_request
description: Edit, assign, close and reopen merge requests.
boundaries:
  - project
