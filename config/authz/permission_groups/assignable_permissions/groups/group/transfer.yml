name: transfer_group
description: Move a group under another parent. Its addresses change, and so do its inherited members.
permissions:
  - transfer_group
boundaries:
  - group
