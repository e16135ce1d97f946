name: update_page
description: Change a site's settings, such as forced HTTPS or its unique domain. To publish content, run a pipeline.
permissions:
  - update_page
boundaries:
  - project
