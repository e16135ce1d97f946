name: delete_virtual_registry_image
description: Remove images from the group's cache.
permissions:
  - delete_virtual_registry_image
boundaries:
  - group
