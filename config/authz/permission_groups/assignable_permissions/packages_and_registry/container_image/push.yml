name: push_container_image
description: Push images, which can replace a tag that others deploy.
permissions:
  - push_container_image
boundaries:
  - project
