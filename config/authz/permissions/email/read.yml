name: read_email
description: List all your addresses, private ones included.
boundaries:
  - user
