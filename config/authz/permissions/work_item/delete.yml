name: delete_work_item
description: Delete work items, such as tasks and epics.
boundaries:
  - project
  - group
