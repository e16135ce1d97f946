name: create_commit
description: Make a commit through the API.
boundaries:
  - project
