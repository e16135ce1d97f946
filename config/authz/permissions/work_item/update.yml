name: update_work_item
description: Edit work items, such as tasks and epics.
boundaries:
  - project
  - group
