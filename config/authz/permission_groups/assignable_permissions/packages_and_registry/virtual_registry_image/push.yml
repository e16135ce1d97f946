name: push_virtual_registry_image
description: Put images into the group's cache, from where others pull them.
permissions:
  - push_virtual_registry_image
boundaries:
  - group
