name: create_cluster_agent_url_configuration
description: Set the address and credentials with which the server reaches an agent.
boundaries:
  - project
