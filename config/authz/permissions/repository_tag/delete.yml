name: delete_repository_tag
description: Delete a Git tag, and with it any release that was made from it.
boundaries:
  - project
