name: update_container_repository_protection_rule
description: Change a rule's path pattern or the role that it requires. This can loosen it.
permissions:
  - update_container_repository_protection_rule
boundaries:
  - project
