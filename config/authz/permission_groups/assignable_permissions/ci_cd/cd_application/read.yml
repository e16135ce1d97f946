name: read_cd_application
description: List the applications that are registered for continuous delivery.
permissions:
  - read_cd_application
boundaries:
  - group
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
