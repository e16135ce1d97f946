description: Issues, tasks, epics, milestones and iterations.
