name: read_markdown_upload
description: List and download all attachments, those of confidential issues included.
permissions:
  - read_markdown_upload
boundaries:
  - project
  - group
