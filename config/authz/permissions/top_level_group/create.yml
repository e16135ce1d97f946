name: create_top_level_group
description: Create a group with no parent, or move a subgroup to the top level.
boundaries:
  - instance
