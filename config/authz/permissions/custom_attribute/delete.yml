name: delete_custom_attribute
description: Remove a custom attribute.
boundaries:
  - project
  - group
