description: Conversations with the AI assistant.
