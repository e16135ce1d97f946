description: Groups and subgroups, and their settings.
