description: A group's cache of images from outside registries.
