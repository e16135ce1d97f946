name: update_deployment
description: Mark a deployment as running, successful, failed or canceled.
permissions:
  - update_deployment
boundaries:
  - project
