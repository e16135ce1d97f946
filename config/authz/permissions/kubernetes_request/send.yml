name: send_kubernetes_request
description: Call a cluster's API through its agent.
boundaries:
  - project
  - group
