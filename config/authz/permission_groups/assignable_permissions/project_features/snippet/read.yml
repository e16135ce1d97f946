name: read_snippet
description: List snippets and read their contents, your private ones included.
permissions:
  - read_snippet
boundaries:
  - project
  - user
