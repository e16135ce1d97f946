name: create_cluster_agent_token
description: Issue a secret for an agent.
boundaries:
  - project
