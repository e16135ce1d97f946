name: create_catalog_resource
description: List a project in the CI/CD catalog, so that other pipelines can find its components.
permissions:
  - create_catalog_resource
boundaries:
  - project
