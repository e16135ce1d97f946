name: send_chat_message
description: Ask the AI assistant questions, and read its answers.
permissions:
  - send_chat_message
boundaries:
  - project
  - group
  - user
