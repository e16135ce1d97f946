name: delete_model_version
description: Delete a model version and its files. Services that load it will fail.
permissions:
  - delete_model_version
boundaries:
  - project
