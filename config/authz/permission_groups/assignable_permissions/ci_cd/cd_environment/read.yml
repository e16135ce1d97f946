name: read_cd_environment
description: "List shared delivery targets. For one project's environments, use Environment: Read."
permissions:
  - read_cd_environment
boundaries:
  - group
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
