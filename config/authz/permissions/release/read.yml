name: read_release
description: List releases and read their notes and download links.
boundaries:
  - project
