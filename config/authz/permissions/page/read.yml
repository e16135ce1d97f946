name: read_page
description: See a site's address, settings and deployments.
boundaries:
  - project
