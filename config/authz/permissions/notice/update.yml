name: update_notice
description: Mark your notices as read.
boundaries:
  - user
