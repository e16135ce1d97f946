description: The single steps of a pipeline, and their logs.
