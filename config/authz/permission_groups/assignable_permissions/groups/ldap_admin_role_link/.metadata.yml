name: LDAP Admin Role Link
description: Rules that hand out custom admin roles by LDAP group.
