name: read_code
description: "Browse commits and history through the API. To clone, use Code: Download."
permissions:
  - read_code
boundaries:
  - project
