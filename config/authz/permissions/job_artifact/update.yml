name: update_job_artifact
description: Keep a job's artifacts past their expiry date.
boundaries:
  - project
