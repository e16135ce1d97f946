name: update_custom_attribute
description: Add a custom attribute, or overwrite its value.
boundaries:
  - project
  - group
