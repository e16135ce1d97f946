name: delete_issue
description: Delete an issue for good.
boundaries:
  - project
