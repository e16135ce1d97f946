name: read_container_repository_protection_rule
description: See which image repositories are protected, and who may still change them.
permissions:
  - read_container_repository_protection_rule
boundaries:
  - project
