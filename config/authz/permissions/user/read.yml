name: read_user
description: Read your own profile and look up users.
boundaries:
  - user
  - instance
