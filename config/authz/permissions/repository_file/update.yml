name: update_repository_file
description: Commit a change to a file.
boundaries:
  - project
