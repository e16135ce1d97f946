name: read_notice
description: List your notices of expiries, approvals and revocations.
permissions:
  - read_notice
boundaries:
  - user
