name: read_ldap_admin_role_link
description: See which LDAP groups receive which admin roles.
boundaries:
  - instance
