name: update_custom_attribute
description: Add a custom attribute, or overwrite its value.
permissions:
  - update_custom_attribute
boundaries:
  - project
  - group
assignable_when:
  - condition: admin
