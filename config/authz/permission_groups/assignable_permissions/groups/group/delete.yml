name: delete_group
description: Delete a group with all its subgroups and projects.
permissions:
  - delete_group
boundaries:
  - group
