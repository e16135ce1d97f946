name: push_code
description: Push commits over Git.
boundaries:
  - project
