name: update_ci_cd_setting
description: Change pipeline settings, such as who may pass variables to a run. Some of these are security controls.
permissions:
  - update_ci_cd_setting
boundaries:
  - project
  - group
