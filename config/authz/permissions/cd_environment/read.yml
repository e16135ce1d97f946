name: read_cd_environment
description: List shared delivery targets.
boundaries:
  - group
  - instance
