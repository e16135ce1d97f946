description: Commits and history, and access through Git.
