description: The images in a project's container registry.
