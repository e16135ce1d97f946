name: create_runner
description: Create runners, which then receive jobs and their secrets.
breadth: narrow
token_types: [personal, group, project]
permissions:
  - create_runner
