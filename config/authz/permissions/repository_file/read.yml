name: read_repository_file
description: Read a file's contents.
boundaries:
  - project
