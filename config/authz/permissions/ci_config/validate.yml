name: validate_ci_config
description: Check a pipeline definition for errors without running it.
boundaries:
  - project
