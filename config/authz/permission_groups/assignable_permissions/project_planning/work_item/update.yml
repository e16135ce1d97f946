name: update_work_item
description: >-
  Edit, label, assign, close and reopen issues and other work items. This can make a confidential issue visible.
permissions:
  - update_work_item
  - update_issue
boundaries:
  - project
  - group
