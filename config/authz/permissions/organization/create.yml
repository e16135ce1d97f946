name: create_organization
description: Create an organization, with you as its owner.
boundaries:
  - instance
