name: delete_release
description: Delete a release and its notes.
boundaries:
  - project
