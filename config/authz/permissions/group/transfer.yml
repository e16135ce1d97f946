name: transfer_group
description: Move a group under another parent.
boundaries:
  - group
