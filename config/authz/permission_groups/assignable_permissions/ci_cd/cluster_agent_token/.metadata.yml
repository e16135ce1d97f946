description: The secrets with which cluster agents sign in.
