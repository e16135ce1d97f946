name: create_release
description: Publish a release and attach download links. People will take these as official.
permissions:
  - create_release
boundaries:
  - project
