name: read_repository
description: List a repository's folders and files.
boundaries:
  - project
