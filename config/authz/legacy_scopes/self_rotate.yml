name: self_rotate
description: Rotate this token, and no other.
breadth: narrow
token_types: [personal, group, project]
permissions:
  - rotate_own_access_token
