name: create_pipeline
description: Start a new pipeline on a branch or tag.
boundaries:
  - project
