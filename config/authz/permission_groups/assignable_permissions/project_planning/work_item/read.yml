name: read_work_item
description: >-
  List and read issues and other work items. This includes confidential issues where your role can see them.
permissions:
  - read_work_item
  - read_issue
  - read_confidential_issue
boundaries:
  - project
  - group
