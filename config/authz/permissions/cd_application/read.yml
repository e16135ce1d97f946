name: read_cd_application
description: List the applications that are registered for continuous delivery.
boundaries:
  - group
  - instance
