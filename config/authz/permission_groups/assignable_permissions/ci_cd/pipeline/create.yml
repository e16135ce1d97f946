name: create_pipeline
description: Start a new pipeline on a branch or tag. It runs with the project's CI/CD secrets, and may deploy.
permissions:
  - create_pipeline
boundaries:
  - project
