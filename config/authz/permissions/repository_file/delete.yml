name: delete_repository_file
description: Commit the removal of a file.
boundaries:
  - project
