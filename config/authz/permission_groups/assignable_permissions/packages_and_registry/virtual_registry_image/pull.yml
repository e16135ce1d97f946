name: pull_virtual_registry_image
description: Pull outside images through the group's cache.
permissions:
  - pull_virtual_registry_image
boundaries:
  - group
