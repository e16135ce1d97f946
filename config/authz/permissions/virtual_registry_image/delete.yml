name: delete_virtual_registry_image
description: Delete an image from the dependency proxy.
boundaries:
  - group
