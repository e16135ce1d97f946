name: assign_runner
description: >-
  Attach an existing runner to a project, or detach it. An attached runner sees that project's code and secrets.
permissions:
  - assign_runner
boundaries:
  - project
