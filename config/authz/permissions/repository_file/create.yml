name: create_repository_file
description: Commit a new file.
boundaries:
  - project
