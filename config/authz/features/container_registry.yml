name: Container registry
description: Each project's store of container images.
registry: true
permissions:
  - pull_container_image
  - push_container_image
  - read_container_repository
  - delete_container_repository
