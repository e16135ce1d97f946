name: rotate_resource_access_token
description: Replace the secret of a group's or project's token.
boundaries:
  - project
  - group
