name: read_badge
description: See the badges beside an organization's people.
boundaries:
  - instance
