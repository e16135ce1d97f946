name: create_bitbucket_import
description: Import a project from Bitbucket.
boundaries:
  - group
  - user
