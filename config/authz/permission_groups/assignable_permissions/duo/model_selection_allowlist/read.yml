name: read_model_selection_allowlist
description: See which AI models are allowed.
permissions:
  - read_model_selection_allowlist
boundaries:
  - group
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
