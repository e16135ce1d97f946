name: create_package
description: Publish packages and add rules that protect them.
boundaries:
  - project
