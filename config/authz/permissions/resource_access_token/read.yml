name: read_resource_access_token
description: List a group's or project's tokens.
boundaries:
  - project
  - group
