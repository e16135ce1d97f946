name: create_container_registry_protection_tag_rule
description: Protect image tags that match a pattern, such as v*, from being overwritten or deleted.
permissions:
  - create_container_registry_protection_tag_rule
boundaries:
  - project
