name: stop_environment
description: Stop an environment. This runs its teardown job, which can take a live service offline.
permissions:
  - stop_environment
boundaries:
  - project
