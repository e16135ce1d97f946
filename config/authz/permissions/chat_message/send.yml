name: send_chat_message
description: Send a message to the AI assistant.
boundaries:
  - project
  - group
  - user
