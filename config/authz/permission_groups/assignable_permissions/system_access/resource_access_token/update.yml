name: update_resource_access_token
description: "Rename, narrow, pause and resume a group's or project's tokens. Add Personal Access Token: Update too."
permissions:
  - update_resource_access_token
boundaries:
  - project
  - group
