name: update_ci_cd_setting
description: Change pipeline settings, such as who may pass variables to a run.
boundaries:
  - project
  - group
