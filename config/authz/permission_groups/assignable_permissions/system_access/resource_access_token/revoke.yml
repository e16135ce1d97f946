name: revoke_resource_access_token
description: Revoke a group's or project's tokens. Whatever uses them stops working at once.
permissions:
  - revoke_resource_access_token
boundaries:
  - project
  - group
