name: Package registry
description: Each project's store of packages.
registry: true
permissions:
  - read_package
  - create_package
  - update_package
  - delete_package
