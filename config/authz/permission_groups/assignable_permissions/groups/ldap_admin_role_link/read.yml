name: read_ldap_admin_role_link
description: See which LDAP groups receive which admin roles.
permissions:
  - read_ldap_admin_role_link
boundaries:
  - instance
assignable_when:
  - condition: admin
