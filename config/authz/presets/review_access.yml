name: Review access
description: List who belongs to a project or group, and in which role. Changes nothing.
permissions:
  - read_member
