name: delete_container_repository
description: Delete image tags or a whole image repository.
boundaries:
  - project
