name: read_code
description: Browse commits and history through the API.
boundaries:
  - project
