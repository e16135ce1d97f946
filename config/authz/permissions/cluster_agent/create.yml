name: create_cluster_agent
description: Register an agent for a cluster.
boundaries:
  - project
