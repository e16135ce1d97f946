name: request_code_suggestion
description: Get completions in an editor. The code around the cursor is sent along.
permissions:
  - request_code_suggestion
boundaries:
  - project
  - group
  - user
