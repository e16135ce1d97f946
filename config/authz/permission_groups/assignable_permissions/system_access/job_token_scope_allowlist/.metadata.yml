description: The projects and groups whose CI jobs may reach a project.
