name: delete_deployment
description: Remove a deployment from an environment's history. Nothing is rolled back.
permissions:
  - delete_deployment
boundaries:
  - project
