name: create_markdown_upload
description: Upload a file, such as a screenshot, to link from a description or comment.
boundaries:
  - project
  - group
