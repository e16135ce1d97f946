description: The instance's usage statistics.
