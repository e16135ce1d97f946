name: sync_directory
description: Create, change and delete users, groups, projects and members by their external ids.
boundaries:
  - instance
