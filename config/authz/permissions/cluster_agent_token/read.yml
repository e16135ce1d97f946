name: read_cluster_agent_token
description: List an agent's tokens and when each was last used, without their secrets.
boundaries:
  - project
