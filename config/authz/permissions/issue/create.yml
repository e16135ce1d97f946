name: create_issue
description: Open an issue.
boundaries:
  - project
