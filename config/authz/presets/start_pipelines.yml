name: Start pipelines
description: Start a pipeline from another system and wait for its result.
permissions:
  - read_pipeline
  - create_pipeline
