name: validate_ci_config
description: Check a pipeline definition for errors without running it. Enough for a linter or an editor plug-in.
permissions:
  - validate_ci_config
boundaries:
  - project
