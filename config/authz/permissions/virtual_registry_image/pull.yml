name: pull_virtual_registry_image
description: Pull an image through the dependency proxy.
boundaries:
  - group
