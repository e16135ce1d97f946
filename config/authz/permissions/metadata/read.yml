name: read_metadata
description: Read the server's version and which features are on.
boundaries:
  - instance
