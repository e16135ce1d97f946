name: update_organization
description: Change an organization's details and its people's access levels.
boundaries:
  - instance
