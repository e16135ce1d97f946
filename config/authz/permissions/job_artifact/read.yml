name: read_job_artifact
description: List and download the files that jobs produced.
boundaries:
  - project
