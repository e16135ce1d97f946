name: read_organization
description: List organizations and the people in them.
permissions:
  - read_organization
boundaries:
  - instance
assignable_when:
  - condition: admin
