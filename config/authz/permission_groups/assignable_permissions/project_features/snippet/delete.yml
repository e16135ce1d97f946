name: delete_snippet
description: Delete a snippet and its contents for good.
permissions:
  - delete_snippet
boundaries:
  - project
  - user
