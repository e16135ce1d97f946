name: delete_member
description: Remove people from a project or group. Their tokens lose that access too.
permissions:
  - delete_member
boundaries:
  - project
  - group
