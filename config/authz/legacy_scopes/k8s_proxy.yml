name: k8s_proxy
description: Call the API of connected Kubernetes clusters through their agents.
breadth: broad
token_types: [personal, group, project]
permissions:
  - send_kubernetes_request
