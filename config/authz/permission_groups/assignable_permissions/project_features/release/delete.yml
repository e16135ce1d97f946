name: delete_release
description: Delete a release and its notes. Its Git tag stays.
permissions:
  - delete_release
boundaries:
  - project
