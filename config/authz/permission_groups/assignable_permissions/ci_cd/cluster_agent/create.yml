name: create_cluster_agent
description: "Register an agent for a cluster. It also needs a token to connect: see Cluster Agent Token: Create."
permissions:
  - create_cluster_agent
boundaries:
  - project
