name: read_container_registry_protection_tag_rule
description: See which image tags are protected, and who may still change them.
permissions:
  - read_container_registry_protection_tag_rule
boundaries:
  - project
