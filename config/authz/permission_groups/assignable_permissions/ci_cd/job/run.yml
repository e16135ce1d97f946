name: run_job
description: "Start manual jobs and retry finished ones, deploy jobs included. To cancel a job, use Job: Update."
permissions:
  - play_job
  - retry_job
boundaries:
  - project
