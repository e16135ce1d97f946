name: Dependency proxy
description: Each group's cache of outside images.
permissions:
  - pull_virtual_registry_image
  - push_virtual_registry_image
  - delete_virtual_registry_image
