name: create_resource_access_token
description: Create tokens for a group or project, each with no more access than this one has.
permissions:
  - create_resource_access_token
boundaries:
  - project
  - group
