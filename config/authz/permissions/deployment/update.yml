name: update_deployment
description: Mark a deployment as running, successful, failed or canceled.
boundaries:
  - project
