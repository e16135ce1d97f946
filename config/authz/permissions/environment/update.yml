name: update_environment
description: Change an environment's address, tier or cluster agent.
boundaries:
  - project
