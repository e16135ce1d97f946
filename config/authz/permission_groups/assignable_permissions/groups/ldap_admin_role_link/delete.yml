name: delete_ldap_admin_role_link
description: Remove a link. People who had an admin role through it lose that at the next sync.
permissions:
  - delete_ldap_admin_role_link
boundaries:
  - instance
assignable_when:
  - condition: admin
