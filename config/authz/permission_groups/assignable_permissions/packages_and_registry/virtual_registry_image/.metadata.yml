description: Outside images that a group caches in its dependency proxy.
