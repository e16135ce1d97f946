name: push_virtual_registry_image
description: Push an image through the dependency proxy.
boundaries:
  - group
