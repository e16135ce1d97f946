name: create_container_repository_protection_rule
description: >-
  Protect image repositories that match a path. For single tags, use Container Registry Protection Tag Rule: Create.
permissions:
  - create_container_repository_protection_rule
boundaries:
  - project
