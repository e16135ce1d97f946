name: create_deployment
description: Record a deployment that an outside tool made.
boundaries:
  - project
