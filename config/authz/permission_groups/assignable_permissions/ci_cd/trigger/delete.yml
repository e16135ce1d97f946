name: delete_trigger
description: Remove a trigger token. Systems that use it can no longer start pipelines.
permissions:
  - delete_trigger
boundaries:
  - project
