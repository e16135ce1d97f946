name: read_markdown_upload
description: List and download all attachments, those of confidential issues included.
boundaries:
  - project
  - group
