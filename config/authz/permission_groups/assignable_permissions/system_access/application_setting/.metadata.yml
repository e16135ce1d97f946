description: The switches that govern every token on this server.
