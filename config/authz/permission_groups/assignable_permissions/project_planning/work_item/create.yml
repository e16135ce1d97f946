name: create_work_item
description: Open issues and other work items. Enough for a bot that files reports.
permissions:
  - create_work_item
  - create_issue
boundaries:
  - project
  - group
