name: delete_push_rule
description: Remove all of a project's checks on pushes, including the one that rejects secret files.
permissions:
  - delete_push_rule
boundaries:
  - project
