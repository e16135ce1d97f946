name: read_directory
description: Read users, groups, projects and members by their external ids.
boundaries:
  - instance
