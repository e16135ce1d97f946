name: anonymous
description: What anyone may do on a public project or group, with or without a token.
permissions:
  - download_code
  - pull_container_image
  - read_branch
  - read_code
  - read_group
  - read_issue
  - read_label
  - read_project
  - read_release
  - read_repository
  - read_repository_file
  - read_repository_tag
  - read_snippet
  - read_work_item
