name: Triage issues
description: Read issues, then label, edit and close them.
permissions:
  - read_work_item
  - update_work_item
  - read_label
