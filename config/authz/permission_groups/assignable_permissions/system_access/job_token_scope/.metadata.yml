description: Settings that limit which CI jobs may reach a project.
