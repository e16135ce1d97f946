name: approve_deployment
description: Approve or reject a deployment that waits for sign-off. An approval can release code to production.
permissions:
  - approve_deployment
boundaries:
  - project
