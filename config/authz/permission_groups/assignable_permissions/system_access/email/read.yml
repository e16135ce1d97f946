name: read_email
description: List all your addresses, private ones included.
permissions:
  - read_email
boundaries:
  - user
