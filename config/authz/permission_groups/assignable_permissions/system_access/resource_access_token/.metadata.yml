description: Tokens that belong to a group or project, and act as its bot.
