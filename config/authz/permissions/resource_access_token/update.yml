name: update_resource_access_token
description: Change a group's or project's token.
boundaries:
  - project
  - group
