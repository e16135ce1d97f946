name: write_virtual_registry
description: Pull, push and delete images through the dependency proxy.
breadth: broad
token_types: [personal, group]
feature: dependency_proxy
permissions:
  - pull_virtual_registry_image
  - push_virtual_registry_image
  - delete_virtual_registry_image
