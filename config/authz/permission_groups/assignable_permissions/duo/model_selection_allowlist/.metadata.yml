description: The AI models that people may choose from.
