name: read_ci_config
description: Read the pipeline definition with all its includes expanded.
boundaries:
  - project
