name: delete_group
description: Delete a group with all its subgroups and projects.
boundaries:
  - group
