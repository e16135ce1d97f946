description: Versions of machine learning models in a project's registry.
