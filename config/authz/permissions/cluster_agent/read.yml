name: read_cluster_agent
description: List agents and see whether they are connected.
boundaries:
  - project
