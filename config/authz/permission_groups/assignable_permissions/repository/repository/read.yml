name: read_repository
description: "List folders and read files through the API. To clone with Git, use Code: Download."
permissions:
  - read_repository
  - read_repository_file
boundaries:
  - project
