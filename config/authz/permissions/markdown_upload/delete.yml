name: delete_markdown_upload
description: Delete an attachment.
boundaries:
  - project
  - group
