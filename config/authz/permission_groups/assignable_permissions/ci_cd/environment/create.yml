name: create_environment
description: Add an environment, such as a review app for a branch.
permissions:
  - create_environment
boundaries:
  - project
