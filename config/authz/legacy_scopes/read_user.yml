name: read_user
description: Read the owner's profile, and list other users.
breadth: narrow
token_types: [personal]
permissions:
  - read_user
