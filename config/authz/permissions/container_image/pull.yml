name: pull_container_image
description: Pull an image from the container registry.
boundaries:
  - project
