name: delete_organization
description: Delete an organization.
boundaries:
  - instance
