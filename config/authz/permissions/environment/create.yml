name: create_environment
description: Add an environment, such as a review app for a branch.
boundaries:
  - project
