description: The top-level containers of groups, projects and users.
