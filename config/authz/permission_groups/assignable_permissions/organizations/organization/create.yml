name: create_organization
description: Create an organization, with you as its owner.
permissions:
  - create_organization
boundaries:
  - instance
assignable_when:
  - condition: admin
