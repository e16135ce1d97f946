name: delete_repository
description: Commit the removal of files through the API. They stay in the history.
permissions:
  - delete_repository
  - delete_repository_file
boundaries:
  - project
