name: read_model_selection_allowlist
description: See which AI models are allowed.
boundaries:
  - group
  - instance
