name: read_application_setting
description: See which features and kinds of token are switched on.
permissions:
  - read_application_setting
boundaries:
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
