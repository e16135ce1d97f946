name: read_custom_attribute
description: Read the key-value notes that admins keep on projects and groups.
permissions:
  - read_custom_attribute
boundaries:
  - project
  - group
assignable_when:
  - condition: admin
