name: delete_deployment
description: Remove a deployment from an environment's history.
boundaries:
  - project
