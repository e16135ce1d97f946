name: read_member
description: List members and their roles. Enough for an access review.
permissions:
  - read_member
boundaries:
  - project
  - group
