name: create_project
description: Create a project in a group or in your own namespace, or import one from Bitbucket.
permissions:
  - create_project
  - create_bitbucket_import
boundaries:
  - group
  - user
