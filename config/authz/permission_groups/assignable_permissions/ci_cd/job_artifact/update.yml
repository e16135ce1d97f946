name: update_job_artifact
description: Keep a job's artifacts past their expiry date. They go on using storage.
permissions:
  - update_job_artifact
boundaries:
  - project
