name: push_code
description: Push commits over Git or the API, and sync forks.
boundaries:
  - project
