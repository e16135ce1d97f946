name: create_ldap_admin_role_link
description: Give an admin role to everyone in an LDAP group, and start a sync.
permissions:
  - create_ldap_admin_role_link
boundaries:
  - instance
assignable_when:
  - condition: admin
