name: update_container_registry_protection_tag_rule
description: Change a rule's tag pattern or the role that it requires. This can loosen it.
permissions:
  - update_container_registry_protection_tag_rule
boundaries:
  - project
