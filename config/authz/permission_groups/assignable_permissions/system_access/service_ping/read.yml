name: read_service_ping
description: Download the report of how much each feature of the instance is used.
permissions:
  - read_service_ping
boundaries:
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
