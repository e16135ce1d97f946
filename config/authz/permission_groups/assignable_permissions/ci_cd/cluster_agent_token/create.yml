name: create_cluster_agent_token
description: Issue a secret for an agent. Whoever holds it can act as that agent, even after this token expires.
permissions:
  - create_cluster_agent_token
boundaries:
  - project
