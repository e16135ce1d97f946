name: read_work_item
description: Read work items, such as tasks, epics and milestones.
boundaries:
  - project
  - group
