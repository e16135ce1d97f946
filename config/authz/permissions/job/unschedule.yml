name: unschedule_job
description: Stop a delayed job from starting by itself.
boundaries:
  - project
