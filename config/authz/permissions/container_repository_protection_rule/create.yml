name: create_container_repository_protection_rule
description: Protect image repositories that match a path.
boundaries:
  - project
