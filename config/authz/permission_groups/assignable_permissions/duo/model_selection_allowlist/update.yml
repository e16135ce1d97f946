name: update_model_selection_allowlist
description: Allow or forbid AI models. This decides which providers may receive code and prompts.
permissions:
  - update_model_selection_allowlist
boundaries:
  - group
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
