name: Report issues
description: Open issues from an alert or a form, with no access to existing ones.
permissions:
  - create_work_item
