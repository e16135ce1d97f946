description: Files attached to descriptions and comments.
