name: delete_catalog_resource
description: Take a project and its published versions out of the CI/CD catalog. The repository stays.
permissions:
  - delete_catalog_resource
boundaries:
  - project
