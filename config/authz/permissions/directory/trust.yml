name: trust_directory
description: While syncing, set email addresses and make changes by which other tokens gain access.
boundaries:
  - instance
