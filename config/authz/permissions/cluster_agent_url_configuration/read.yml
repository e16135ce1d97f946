name: read_cluster_agent_url_configuration
description: See the address at which each agent is reached.
boundaries:
  - project
