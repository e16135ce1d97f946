name: create_resource_access_token
description: Create a token for a group or project.
boundaries:
  - project
  - group
