name: delete_organization
description: Delete an organization.
permissions:
  - delete_organization
boundaries:
  - instance
assignable_when:
  - condition: admin
