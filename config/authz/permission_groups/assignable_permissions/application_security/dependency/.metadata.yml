description: The third-party packages that a project's scans have found.
