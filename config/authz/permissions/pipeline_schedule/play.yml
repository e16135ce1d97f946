name: play_pipeline_schedule
description: Run a schedule's pipeline now.
boundaries:
  - project
