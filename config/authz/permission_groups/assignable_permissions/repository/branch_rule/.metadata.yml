description: Patterns that tie protection and approval settings to branches.
