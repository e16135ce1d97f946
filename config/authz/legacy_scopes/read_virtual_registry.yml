name: read_virtual_registry
description: Pull images through the dependency proxy.
breadth: narrow
token_types: [personal, group]
feature: dependency_proxy
permissions:
  - pull_virtual_registry_image
