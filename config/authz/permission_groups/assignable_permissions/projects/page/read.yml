name: read_page
description: See a site's address, settings and deployments.
permissions:
  - read_page
boundaries:
  - project
