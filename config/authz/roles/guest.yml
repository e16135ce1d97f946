name: guest
description: >-
  Reads the project, its issues, labels, members, releases and snippets, and opens issues. Sees no code or CI.
access_level: 10
permissions:
  - create_issue
  - create_markdown_upload
  - create_work_item
  - pull_virtual_registry_image
  - read_group
  - read_issue
  - read_label
  - read_member
  - read_project
  - read_release
  - read_snippet
  - read_work_item
  - request_code_suggestion
  - send_chat_message
