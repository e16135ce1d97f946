name: protect_branch
description: Set who may push and merge to a branch. This can loosen its protection as well as tighten it.
permissions:
  - protect_branch
boundaries:
  - project
