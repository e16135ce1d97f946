name: read_custom_attribute
description: Read the key-value notes that admins keep on projects and groups.
boundaries:
  - project
  - group
