name: Directory Record
description: The users, groups, projects and members that an outside system keeps in step, by its own ids.
