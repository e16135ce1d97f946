name: delete_custom_attribute
description: Remove a custom attribute. Tools that rely on it will no longer find it.
permissions:
  - delete_custom_attribute
boundaries:
  - project
  - group
assignable_when:
  - condition: admin
