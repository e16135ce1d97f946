name: delete_job
description: >-
  Erase a finished job's log and artifacts for good. To remove only the artifacts, use Job Artifact: Delete.
permissions:
  - erase_job
boundaries:
  - project
