name: AI assistant
description: Chat and code suggestions.
permissions:
  - request_code_suggestion
  - send_chat_message
