name: delete_markdown_upload
description: Delete an attachment. Links to it break.
permissions:
  - delete_markdown_upload
boundaries:
  - project
  - group
