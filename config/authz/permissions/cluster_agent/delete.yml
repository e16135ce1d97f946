name: delete_cluster_agent
description: Remove an agent and its tokens.
boundaries:
  - project
