name: push_container_image
description: Push an image to the container registry.
boundaries:
  - project
