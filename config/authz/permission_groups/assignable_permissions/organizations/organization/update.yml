name: update_organization
description: Change an organization's details and its people's access levels. This can make someone an owner.
permissions:
  - update_organization
boundaries:
  - instance
assignable_when:
  - condition: admin
