name: delete_merge_request
description: Delete a merge request and its discussion for good.
boundaries:
  - project
