name: create_work_item
description: Create work items, such as tasks and epics.
boundaries:
  - project
  - group
