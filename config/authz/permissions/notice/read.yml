name: read_notice
description: List your notices.
boundaries:
  - user
