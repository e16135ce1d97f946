name: delete_work_item
description: "Delete issues and other work items for good. To close one, use Work Item: Update."
permissions:
  - delete_work_item
  - delete_issue
boundaries:
  - project
  - group
