name: update_model_version
description: Edit a model version's description.
boundaries:
  - project
