name: bot
description: What the bot of a group or project token may do at the user boundary, where a person may do anything.
permissions:
  - read_personal_access_token
  - read_user
  - request_code_suggestion
  - rotate_own_access_token
  - send_chat_message
