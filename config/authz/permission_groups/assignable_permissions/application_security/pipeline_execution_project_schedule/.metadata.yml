name: Pipeline Execution Project Schedule
description: Pipeline runs that a security policy schedules for a project.
