name: send_kubernetes_request
description: Run kubectl against a connected cluster, with the rights that its agent gives you.
permissions:
  - send_kubernetes_request
boundaries:
  - project
  - group
