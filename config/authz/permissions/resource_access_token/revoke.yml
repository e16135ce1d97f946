name: revoke_resource_access_token
description: Revoke a group's or project's token.
boundaries:
  - project
  - group
