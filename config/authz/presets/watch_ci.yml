name: Watch CI
description: Follow pipelines and jobs, for a dashboard or a status bot. Changes nothing.
permissions:
  - read_pipeline
  - read_job
