description: The rules that a top-level group, or the instance, sets for tokens.
