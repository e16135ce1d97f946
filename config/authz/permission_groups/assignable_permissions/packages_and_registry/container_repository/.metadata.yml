description: Container images and their tags.
