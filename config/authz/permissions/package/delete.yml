name: delete_package
description: Delete packages, their files, or the rules that protect them.
boundaries:
  - project
