name: create_push_rule
description: Set up checks on pushes, such as a commit message format or a file size limit.
boundaries:
  - project
