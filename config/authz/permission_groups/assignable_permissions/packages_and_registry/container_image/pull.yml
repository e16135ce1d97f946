name: pull_container_image
description: "Pull images. To list their tags through the API, use Container Repository: Read."
permissions:
  - pull_container_image
boundaries:
  - project
