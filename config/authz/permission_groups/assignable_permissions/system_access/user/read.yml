name: read_user
description: >-
  Read your own profile and look up users. Many clients call for it first, to check their token. At the instance
  boundary, it lists every account with its email address.
permissions:
  - read_user
  - read_user_account
boundaries:
  - user
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
