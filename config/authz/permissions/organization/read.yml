name: read_organization
description: List organizations and the people in them.
boundaries:
  - instance
