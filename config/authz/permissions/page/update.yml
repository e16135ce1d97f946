name: update_page
description: Change a site's settings, such as forced HTTPS or its unique domain.
boundaries:
  - project
