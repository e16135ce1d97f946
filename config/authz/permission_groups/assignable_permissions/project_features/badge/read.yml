name: read_badge
description: See the badges beside an organization's people.
permissions:
  - read_badge
boundaries:
  - instance
assignable_when:
  - condition: admin
