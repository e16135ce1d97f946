name: rotate_resource_access_token
description: Give a new secret to a group's or project's token that has no more access than this one.
permissions:
  - rotate_resource_access_token
boundaries:
  - project
  - group
