name: read_resource_access_token
description: List a group's or project's tokens with their role, expiry and last use. Secrets are never shown.
permissions:
  - read_resource_access_token
boundaries:
  - project
  - group
