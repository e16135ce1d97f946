name: delete_page
description: Take a published site offline, or restore one that was just deleted.
boundaries:
  - project
