name: create_deployment
description: "Record a deployment that an outside tool made. To start a deploy job, use Job: Run."
permissions:
  - create_deployment
boundaries:
  - project
