description: Key-value notes that admins attach to projects and groups.
