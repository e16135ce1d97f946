name: update_snippet
description: Edit a snippet's title, contents or visibility.
boundaries:
  - project
  - user
