description: Pipelines that start on a timer, and the variables that they run with.
