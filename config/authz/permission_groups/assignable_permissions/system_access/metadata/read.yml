name: read_metadata
description: Read the server's version and which features are on. Some clients ask for this when they connect.
permissions:
  - read_metadata
boundaries:
  - instance
