name: create_trigger
description: >-
  Issue a trigger token. It can start pipelines even after this token expires. To just start one, use Pipeline:
  Create.
permissions:
  - create_trigger
boundaries:
  - project
