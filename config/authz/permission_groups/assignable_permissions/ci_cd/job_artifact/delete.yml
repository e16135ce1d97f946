name: delete_job_artifact
description: "Delete the files that jobs produced, for good. Logs stay; to erase those too, use Job: Delete."
permissions:
  - delete_job_artifact
boundaries:
  - project
