name: delete_ldap_admin_role_link
description: Remove a link.
boundaries:
  - instance
