name: delete_container_registry_protection_tag_rule
description: Remove a rule, so that the tags it covered can be overwritten or deleted.
boundaries:
  - project
