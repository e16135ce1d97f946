name: create_repository
description: "Commit new files through the API. To change existing ones, use Repository: Update."
permissions:
  - create_repository
  - create_repository_file
boundaries:
  - project
