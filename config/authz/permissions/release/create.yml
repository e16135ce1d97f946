name: create_release
description: Publish a release and attach download links.
boundaries:
  - project
