name: delete_snippet
description: Delete a snippet and its contents for good.
boundaries:
  - project
  - user
