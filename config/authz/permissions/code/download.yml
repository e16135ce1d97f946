name: download_code
description: Clone and pull over Git, with the full history.
boundaries:
  - project
