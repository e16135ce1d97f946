name: update_issue
description: Edit, close or reopen an issue.
boundaries:
  - project
