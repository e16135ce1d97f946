description: Who belongs to a project or group, and in which role.
