name: update_user
description: >-
  Edit your own profile. At the instance boundary, edit anyone's account, including their password and admin status.
permissions:
  - update_user
boundaries:
  - user
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
