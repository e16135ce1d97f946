name: delete_cluster_agent_url_configuration
description: Remove an agent's address, so that the server can no longer reach it.
boundaries:
  - project
