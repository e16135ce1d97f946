name: create_cd_environment
description: "Add a shared delivery target. For one project's environment, use Environment: Create."
permissions:
  - create_cd_environment
boundaries:
  - group
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
