name: read_job_artifact
description: "List and download the files that jobs produced. For job status and logs, use Job: Read."
permissions:
  - read_job_artifact
boundaries:
  - project
