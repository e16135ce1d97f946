name: delete_package
description: Delete packages, their files, or the rules that protect them. Builds that need them will fail.
permissions:
  - delete_package
boundaries:
  - project
