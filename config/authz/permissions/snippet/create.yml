name: create_snippet
description: Add a snippet to a project or to your own account.
boundaries:
  - project
  - user
