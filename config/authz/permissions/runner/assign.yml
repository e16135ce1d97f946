name: assign_runner
description: Attach an existing runner to a project, or detach it.
boundaries:
  - project
