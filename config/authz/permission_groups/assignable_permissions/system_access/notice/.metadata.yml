description: What this server has to tell you about tokens.
