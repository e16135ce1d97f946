name: planner
description: Runs the issue tracker, confidential issues and deletion included, and reads code. Sees no CI.
access_level: 15
inherits_from:
  - guest
permissions:
  - create_label
  - delete_issue
  - delete_label
  - delete_work_item
  - download_code
  - promote_label
  - read_branch
  - read_code
  - read_confidential_issue
  - read_repository
  - read_repository_file
  - read_repository_tag
  - update_issue
  - update_label
  - update_work_item
