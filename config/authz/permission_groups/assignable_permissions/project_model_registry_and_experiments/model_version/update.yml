name: update_model_version
description: Edit a model version's description.
permissions:
  - update_model_version
boundaries:
  - project
