description: Coloured tags for sorting issues and merge requests.
