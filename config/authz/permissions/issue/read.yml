name: read_issue
description: List and read issues that are not confidential.
boundaries:
  - project
