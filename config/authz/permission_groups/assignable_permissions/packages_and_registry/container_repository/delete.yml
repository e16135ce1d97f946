name: delete_container_repository
description: Delete image tags or a whole image repository. Anything that pulls them will fail.
permissions:
  - delete_container_repository
boundaries:
  - project
