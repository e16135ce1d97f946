name: ai_features
description: Use the AI assistant's chat and code suggestions.
breadth: narrow
token_types: [personal, group, project]
feature: ai
permissions:
  - request_code_suggestion
  - send_chat_message
