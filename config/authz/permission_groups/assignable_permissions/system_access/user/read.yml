name: read_user
description: Read your own profile and look up users. Many clients call for it first, to check their token.
permissions:
  - read_user
boundaries:
  - user
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
