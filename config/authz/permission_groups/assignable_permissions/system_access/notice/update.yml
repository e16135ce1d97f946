name: update_notice
description: Mark your notices as read, so that they no longer stand out.
permissions:
  - update_notice
boundaries:
  - user
