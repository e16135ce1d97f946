name: create_member
description: Add people to a project or group. Their access outlasts this token.
permissions:
  - create_member
boundaries:
  - project
  - group
