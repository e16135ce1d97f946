name: play_job
description: Start a manual job.
boundaries:
  - project
