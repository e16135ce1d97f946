name: revoke_cluster_agent_token
description: Cancel an agent's token.
boundaries:
  - project
