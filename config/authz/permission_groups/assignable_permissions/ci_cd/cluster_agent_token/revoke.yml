name: revoke_cluster_agent_token
description: Cancel an agent's token. An agent that uses it is disconnected.
permissions:
  - revoke_cluster_agent_token
boundaries:
  - project
