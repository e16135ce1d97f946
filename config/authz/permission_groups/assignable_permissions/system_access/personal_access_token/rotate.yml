name: rotate_personal_access_token
description: Replace a token's secret with a new one. The old secret stops working at once.
permissions:
  - rotate_personal_access_token
boundaries:
  - user
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
