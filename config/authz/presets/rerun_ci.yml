name: Re-run CI
description: Find failed jobs and retry them, or start manual ones.
permissions:
  - read_job
  - run_job
