name: create_cd_application
description: Register an application for continuous delivery.
boundaries:
  - group
  - instance
