name: delete_environment
description: "Remove a stopped environment and its deployment history. To shut one down, use Environment: Stop."
permissions:
  - delete_environment
boundaries:
  - project
