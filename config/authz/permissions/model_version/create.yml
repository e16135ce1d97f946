name: create_model_version
description: Register a new version of a model, as at the end of a training run.
boundaries:
  - project
