name: delete_container_repository_protection_rule
description: Remove a rule, so that more people can push to or delete the images it covered.
boundaries:
  - project
