name: request_code_suggestion
description: Ask the AI assistant to complete code.
boundaries:
  - project
  - group
  - user
