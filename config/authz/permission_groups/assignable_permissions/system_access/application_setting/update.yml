name: update_application_setting
description: Switch features, Admin Mode and fine-grained tokens on or off for everyone.
permissions:
  - update_application_setting
boundaries:
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
