name: delete_cluster_agent
description: Remove an agent and its tokens. Deployments through it stop working.
permissions:
  - delete_cluster_agent
boundaries:
  - project
