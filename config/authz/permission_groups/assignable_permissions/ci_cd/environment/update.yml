name: update_environment
description: Change an environment's address, tier or cluster agent.
permissions:
  - update_environment
boundaries:
  - project
