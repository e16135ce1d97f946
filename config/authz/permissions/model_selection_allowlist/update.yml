name: update_model_selection_allowlist
description: Allow or forbid AI models.
boundaries:
  - group
  - instance
