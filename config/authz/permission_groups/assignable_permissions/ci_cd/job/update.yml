name: update_job
description: "Cancel running or pending jobs, and unschedule delayed ones. To start or retry a job, use Job: Run."
permissions:
  - cancel_job
  - unschedule_job
boundaries:
  - project
