name: create_cd_environment
description: Add a shared delivery target.
boundaries:
  - group
  - instance
