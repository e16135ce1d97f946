name: update_container_registry_protection_tag_rule
description: Change a rule's tag pattern or the role that it requires.
boundaries:
  - project
