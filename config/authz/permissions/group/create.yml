name: create_group
description: Create a subgroup, or a top-level group of your own.
boundaries:
  - group
  - user
