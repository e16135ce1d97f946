name: approve_deployment
description: Approve or reject a deployment that waits for sign-off.
boundaries:
  - project
