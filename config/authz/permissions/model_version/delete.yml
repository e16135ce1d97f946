name: delete_model_version
description: Delete a model version and its files.
boundaries:
  - project
