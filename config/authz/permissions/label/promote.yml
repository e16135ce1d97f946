name: promote_label
description: Turn a project's label into a group label, merging those of the same name.
boundaries:
  - project
