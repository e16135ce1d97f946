name: read_ci_config
description: "Read the pipeline definition with all its includes expanded. To change it, use Repository: Update."
permissions:
  - read_ci_config
boundaries:
  - project
