name: read_registry
description: Pull private images from the container registry.
breadth: narrow
token_types: [personal, group, project]
feature: container_registry
permissions:
  - pull_container_image
