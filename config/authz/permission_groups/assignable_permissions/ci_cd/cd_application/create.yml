name: create_cd_application
description: Register an application for continuous delivery.
permissions:
  - create_cd_application
boundaries:
  - group
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
