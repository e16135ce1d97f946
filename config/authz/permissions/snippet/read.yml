name: read_snippet
description: List snippets and read their contents, your private ones included.
boundaries:
  - project
  - user
