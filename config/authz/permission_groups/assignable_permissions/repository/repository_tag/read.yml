name: read_repository_tag
description: "List Git tags and the commits that they name. For image tags, use Container Repository: Read."
permissions:
  - read_repository_tag
boundaries:
  - project
