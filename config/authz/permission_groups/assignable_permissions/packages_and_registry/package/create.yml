name: create_package
description: >-
  Publish packages and add rules that protect them. Whatever installs from this registry will trust what is published.
permissions:
  - create_package
boundaries:
  - project
